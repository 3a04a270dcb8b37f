/** Sign-in for browsers, and their writes. */
@NullMarked
package dev.weir.oauth;

import org.jspecify.annotations.NullMarked;
