/** The steps of a sign-in, and the routes under {@code /oauth}. */
@NullMarked
package dev.weir.oauth.signin;

import org.jspecify.annotations.NullMarked;
