/** Backups, and the way back from a lost log. */
@NullMarked
package dev.weir.admin.recovery;

import org.jspecify.annotations.NullMarked;
