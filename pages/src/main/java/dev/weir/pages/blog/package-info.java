/** The site of the blog app, and its feeds. */
@NullMarked
package dev.weir.pages.blog;

import org.jspecify.annotations.NullMarked;
