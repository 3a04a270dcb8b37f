/** The authorization server as a person sees it. The templates of its pages are in {@code src/main/jte}. */
@NullMarked
package dev.weir.sandbox.consent;

import org.jspecify.annotations.NullMarked;
