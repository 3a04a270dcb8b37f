/** What a renderer is given, and what it gives back. */
@NullMarked
package dev.weir.pages.render;

import org.jspecify.annotations.NullMarked;
