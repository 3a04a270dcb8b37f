/** What ingest asks the network about an account. */
@NullMarked
package dev.weir.ingest.identity;

import org.jspecify.annotations.NullMarked;
