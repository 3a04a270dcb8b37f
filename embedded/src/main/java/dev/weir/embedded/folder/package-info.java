/** The data folder: its lock, its format version, and files that survive a crash. */
@NullMarked
package dev.weir.embedded.folder;

import org.jspecify.annotations.NullMarked;
