/** Who is calling: by a service token, or by the cookie of a sign-in. */
@NullMarked
package dev.weir.queryapi.viewers;

import org.jspecify.annotations.NullMarked;
