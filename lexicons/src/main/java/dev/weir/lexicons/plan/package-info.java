/** What an app compiles to: the tables that the indexer fills, and the views and queries that the API answers from them. */
@NullMarked
package dev.weir.lexicons.plan;

import org.jspecify.annotations.NullMarked;
