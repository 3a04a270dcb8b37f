/** Reads options from the command line and the environment, and gathers everything that is wrong with them. */
@NullMarked
package dev.weir.cli.options;

import org.jspecify.annotations.NullMarked;
