/** The values that are read from a record to be compared, sorted and counted by. */
@NullMarked
package dev.weir.lexicons.keys;

import org.jspecify.annotations.NullMarked;
