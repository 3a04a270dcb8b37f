/** The authorization server as clients see it: requests, codes, grants and tokens. Spec: https://atproto.com/specs/oauth */
@NullMarked
package dev.weir.sandbox.oauth;

import org.jspecify.annotations.NullMarked;
