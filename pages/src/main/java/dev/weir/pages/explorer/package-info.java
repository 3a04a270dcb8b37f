/** A form for every query of every app. */
@NullMarked
package dev.weir.pages.explorer;

import org.jspecify.annotations.NullMarked;
