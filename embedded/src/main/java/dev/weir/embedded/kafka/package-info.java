/** A Kafka broker inside this process. */
@NullMarked
package dev.weir.embedded.kafka;

import org.jspecify.annotations.NullMarked;
