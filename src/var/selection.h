// The choice of a few regressors among more than the rows could carry.
#ifndef VARCAUSE_VAR_SELECTION_H
#define VARCAUSE_VAR_SELECTION_H

#include "var/model.h"

namespace varcause {

// The matrices are effects x (series at each lag).
struct SelectedLags {
  mat selected;
  mat probability;     // that the coefficient is not zero, given the others that are selected
  mat estimate;        // if it were in, and net of the factors
  mat factor_weights;  // series x factors
};

// Keeps the coefficients that are likelier than not, among those that data.free allows. How often
// each lag is used, and how large its coefficients are, is learnt from all equations together. The
// shocks' common factors are held fixed, and their lags compete with those of the series.
SelectedLags select_coefficients(const VarData& data, uword threads);

// The second selection of Belloni, Chernozhukov and Hansen (2014). For each of `series`, a column
// with 1 for the lags of other series that help to predict its own lags.
mat select_confounders(const VarData& data, const uvec& series, uword threads);

// The series that take part in an exact linear relation of a few terms.
uvec series_in_identities(const VarData& data, uword threads);

}  // namespace varcause

#endif
