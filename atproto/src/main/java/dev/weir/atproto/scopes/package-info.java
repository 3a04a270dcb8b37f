/** OAuth scopes: their syntax, what a set of them allows, and how it is shown. Spec: https://atproto.com/specs/permission */
@NullMarked
package dev.weir.atproto.scopes;

import org.jspecify.annotations.NullMarked;
