/** What an app lets its viewers write, and the OAuth scopes that this takes. */
@NullMarked
package dev.weir.lexicons.writes;

import org.jspecify.annotations.NullMarked;
