/** How the log is written, and what is kept out of it. */
@NullMarked
package dev.weir.cli.logs;

import org.jspecify.annotations.NullMarked;
