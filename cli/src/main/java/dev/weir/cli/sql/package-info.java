/** {@code weir sql}: its prompt, and the forms in which it prints rows. */
@NullMarked
package dev.weir.cli.sql;

import org.jspecify.annotations.NullMarked;
