/** What the log holds. These values know nothing of Kafka. */
@NullMarked
package dev.weir.storage.entries;

import org.jspecify.annotations.NullMarked;
