/** The OAuth protocol, as a client speaks it. Spec: https://atproto.com/specs/oauth */
@NullMarked
package dev.weir.oauth.client;

import org.jspecify.annotations.NullMarked;
