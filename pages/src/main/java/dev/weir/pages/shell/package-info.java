/** What all pages share: their frame, their policy, their assets and their addresses. */
@NullMarked
package dev.weir.pages.shell;

import org.jspecify.annotations.NullMarked;
