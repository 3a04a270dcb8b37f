/** What queries need in order to open stubs. Another module holds the keys and knows the members. */
@NullMarked
package dev.weir.queryapi.stubs;

import org.jspecify.annotations.NullMarked;
