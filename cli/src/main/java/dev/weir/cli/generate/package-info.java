/** The commands that write files for an app's clients. */
@NullMarked
package dev.weir.cli.generate;

import org.jspecify.annotations.NullMarked;
