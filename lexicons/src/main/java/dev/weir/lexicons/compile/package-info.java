/** The compiler from an app's files to its plan. */
@NullMarked
package dev.weir.lexicons.compile;

import org.jspecify.annotations.NullMarked;
