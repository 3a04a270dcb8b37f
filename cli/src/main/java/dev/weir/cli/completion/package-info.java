/** Shell completion, made from the list of commands. */
@NullMarked
package dev.weir.cli.completion;

import org.jspecify.annotations.NullMarked;
