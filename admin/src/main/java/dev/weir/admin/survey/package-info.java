/** The metrics that need PostgreSQL, Kafka or a disk. They are measured in the background, so that a scrape waits for none. */
@NullMarked
package dev.weir.admin.survey;

import org.jspecify.annotations.NullMarked;
