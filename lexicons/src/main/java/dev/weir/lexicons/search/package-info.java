/** Text as it is searched. Records and queries go through the same rules, so neither depends on a server's locale. */
@NullMarked
package dev.weir.lexicons.search;

import org.jspecify.annotations.NullMarked;
