/** What Weir's roles share. They meet only here: in Kafka and in PostgreSQL. */
@NullMarked
package dev.weir.storage;

import org.jspecify.annotations.NullMarked;
