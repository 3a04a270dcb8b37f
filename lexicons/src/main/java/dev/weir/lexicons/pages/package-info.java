/** What an app says about the pages of its records. */
@NullMarked
package dev.weir.lexicons.pages;

import org.jspecify.annotations.NullMarked;
