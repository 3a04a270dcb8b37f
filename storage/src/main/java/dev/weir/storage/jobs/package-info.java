/** Work that commands ask for, as rows, so that any admin port can start it and follow it. */
@NullMarked
package dev.weir.storage.jobs;

import org.jspecify.annotations.NullMarked;
