/** The one HTTP client, through which every call to a host that a stranger named must go. */
@NullMarked
package dev.weir.atproto.http;

import org.jspecify.annotations.NullMarked;
