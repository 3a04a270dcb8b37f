/** The commands that act on a running instance. */
@NullMarked
package dev.weir.cli.operations;

import org.jspecify.annotations.NullMarked;
