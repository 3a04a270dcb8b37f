/** An app's files, and what can be wrong with them. */
@NullMarked
package dev.weir.lexicons.app;

import org.jspecify.annotations.NullMarked;
