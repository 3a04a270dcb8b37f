/** Where the pictures, sound and video of a record may be loaded from. */
@NullMarked
package dev.weir.lexicons.media;

import org.jspecify.annotations.NullMarked;
