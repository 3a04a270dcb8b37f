/** Sessions and unfinished sign-ins in PostgreSQL. Secrets are there only as hashes, or sealed. */
@NullMarked
package dev.weir.oauth.store;

import org.jspecify.annotations.NullMarked;
