/** The pages of sign-in, and what each is filled with. Their templates are in {@code src/main/jte}. */
@NullMarked
package dev.weir.oauth.pages;

import org.jspecify.annotations.NullMarked;
