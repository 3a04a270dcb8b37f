/** What sign-in offers to the code that acts for a viewer. */
@NullMarked
package dev.weir.oauth.access;

import org.jspecify.annotations.NullMarked;
