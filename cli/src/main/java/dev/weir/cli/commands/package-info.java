/** One class for each command. */
@NullMarked
package dev.weir.cli.commands;

import org.jspecify.annotations.NullMarked;
