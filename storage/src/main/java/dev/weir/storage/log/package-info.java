/** The log: one compacted Kafka topic, in which the last entry of each key is the truth. */
@NullMarked
package dev.weir.storage.log;

import org.jspecify.annotations.NullMarked;
