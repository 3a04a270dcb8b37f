/** What ingest keeps in PostgreSQL: the log's last word on each account, the cursor, and refusals. */
@NullMarked
package dev.weir.ingest.ledger;

import org.jspecify.annotations.NullMarked;
