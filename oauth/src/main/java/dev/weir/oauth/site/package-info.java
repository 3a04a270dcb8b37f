/** Weir as a browser meets it: its addresses, its cookies, and which pages may use those. */
@NullMarked
package dev.weir.oauth.site;

import org.jspecify.annotations.NullMarked;
