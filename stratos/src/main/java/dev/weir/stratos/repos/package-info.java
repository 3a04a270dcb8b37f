/** Members' private repositories as CAR files: who has signed one, importing one, and proving a record by one. */
@NullMarked
package dev.weir.stratos.repos;

import org.jspecify.annotations.NullMarked;
