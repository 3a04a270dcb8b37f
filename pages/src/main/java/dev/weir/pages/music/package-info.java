/** The site of the music app. */
@NullMarked
package dev.weir.pages.music;

import org.jspecify.annotations.NullMarked;
