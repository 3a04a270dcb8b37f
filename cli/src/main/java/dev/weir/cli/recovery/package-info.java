/** The commands that back up, restore and mend what Weir stores. */
@NullMarked
package dev.weir.cli.recovery;

import org.jspecify.annotations.NullMarked;
