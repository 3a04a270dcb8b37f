/** A session from sign-in to sign-out: finding it by its cookie, keeping its tokens fresh, and acting with them. */
@NullMarked
package dev.weir.oauth.sessions;

import org.jspecify.annotations.NullMarked;
