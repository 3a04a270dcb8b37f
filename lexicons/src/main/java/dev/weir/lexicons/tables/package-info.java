/** What the indexer stores for an app. */
@NullMarked
package dev.weir.lexicons.tables;

import org.jspecify.annotations.NullMarked;
