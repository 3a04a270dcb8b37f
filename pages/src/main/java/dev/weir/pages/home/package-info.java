/** The first page. */
@NullMarked
package dev.weir.pages.home;

import org.jspecify.annotations.NullMarked;
