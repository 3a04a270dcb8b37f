/** The lexicons of an app's own API. */
@NullMarked
package dev.weir.lexicons.api;

import org.jspecify.annotations.NullMarked;
