/** The checks of {@code weir doctor}. None of them changes anything. */
@NullMarked
package dev.weir.cli.doctor;

import org.jspecify.annotations.NullMarked;
