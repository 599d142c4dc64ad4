// R's entry points to the splitting of text files.
#include <memory>
#include <stdexcept>

#include "convert.h"
#include "numeric/interrupt.h"
#include "text/records.h"
#include "text/survey.h"
#include "text/values.h"

using namespace varcause;

namespace {

std::string_view read_text(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), static_cast<std::size_t>(bytes.size())};
}

SEXP write_string(std::string_view text) {
  return Rf_mkCharLenCE(text.empty() ? "" : text.data(), static_cast<int>(text.size()), CE_UTF8);
}

template <typename Strings>
Rcpp::CharacterVector write_strings(const Strings& strings) {
  Rcpp::CharacterVector out(strings.size());
  for (R_xlen_t i = 0; i < out.size(); ++i) SET_STRING_ELT(out, i, write_string(strings[i]));
  return out;
}

Rcpp::IntegerVector write_from_one(const std::vector<int>& counts) {
  Rcpp::IntegerVector out(counts.size());
  std::transform(counts.begin(), counts.end(), out.begin(), [](int count) { return count + 1; });
  return out;
}

// The records of a surveyed file, by their numbers in R.
class SurveyedText {
 public:
  explicit SurveyedText(const Rcpp::List& text)
      : bytes_(read_text(text["bytes"])),
        start_(INTEGER(text["start"])),
        count_(Rf_length(text["start"]) - 1) {}

  std::string_view record(int number) const {
    if (number < 1 || number > count_) throw std::out_of_range("no such record");
    return bytes_.substr(start_[number - 1], start_[number] - start_[number - 1]);
  }

 private:
  std::string_view bytes_;
  const int* start_;
  int count_;
};

// A column of one type: "text", "number", "stamp" or "none". It is NULL once a cell does not fit.
class TypedColumn {
 public:
  TypedColumn(const std::string& type, R_xlen_t rows, char decimal) : decimal_(decimal) {
    if (type == "text") values_ = Rcpp::CharacterVector(rows);
    if (type != "number" && type != "stamp") return;
    values_ = Rcpp::NumericVector(rows, NA_REAL);
    numbers_ = REAL(values_);
    if (type == "stamp") stamps_ = std::make_unique<StampColumn>(numbers_, rows);
  }

  void read(R_xlen_t row, const Cell& cell) {
    if (cell.text.empty() || values_ == R_NilValue) return;
    if (numbers_ == nullptr) {
      SET_STRING_ELT(values_, row, write_string(unescaped(cell)));
    } else if (stamps_) {
      if (!stamps_->read(row, cell.text)) values_ = R_NilValue;
    } else if (const auto number = plain_number(cell.text, decimal_)) {
      numbers_[row] = *number;
    } else if (cell.text != "NA") {
      values_ = R_NilValue;
    }
  }

  SEXP finish() {
    if (!stamps_ || values_.isNULL()) return values_;
    if (!stamps_->finish()) return R_NilValue;
    if (stamps_->timed()) {
      values_.attr("class") = Rcpp::CharacterVector{"POSIXct", "POSIXt"};
      values_.attr("tzone") = "UTC";
      values_.attr("floating") = !stamps_->zoned();
    } else {
      values_.attr("class") = "Date";
    }
    return values_;
  }

 private:
  Rcpp::RObject values_;
  double* numbers_ = nullptr;
  std::unique_ptr<StampColumn> stamps_;
  char decimal_;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
bool cpp_is_utf8(const Rcpp::RawVector& bytes) { return is_utf8(read_text(bytes)); }

// [[Rcpp::export(rng = false)]]
bool cpp_is_binary(const Rcpp::RawVector& bytes) { return is_binary(read_text(bytes)); }

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_sample_lines(const Rcpp::RawVector& bytes, int count) {
  return write_strings(sample_lines(read_text(bytes), count));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_text(const Rcpp::RawVector& bytes, char separator) {
  const Survey survey = survey_text(read_text(bytes), separator);
  return Rcpp::List::create(Rcpp::Named("examples") = write_strings(survey.examples),
                            Rcpp::Named("patterns") = write_from_one(survey.patterns),
                            Rcpp::Named("width") = survey.widths,
                            Rcpp::Named("start") = survey.start,
                            Rcpp::Named("line") = write_from_one(survey.line),
                            Rcpp::Named("shape") = write_from_one(survey.shape));
}

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_record_text(const Rcpp::List& text, const Rcpp::IntegerVector& records) {
  const SurveyedText source(text);
  std::vector<std::string_view> lines;
  for (const int number : records) {
    const std::string_view record = source.record(number);
    lines.push_back(record.substr(0, record.find_last_not_of("\r\n") + 1));
  }
  return write_strings(lines);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_columns(const Rcpp::List& text, const Rcpp::IntegerVector& records,
                            const std::vector<std::string>& types, char decimal) {
  const SurveyedText source(text);
  const auto separator = Rcpp::as<char>(text["sep"]);
  std::vector<TypedColumn> columns;
  columns.reserve(types.size());
  for (const std::string& type : types) columns.emplace_back(type, records.size(), decimal);
  Record record;
  const R_xlen_t rows = records.size();
  for (R_xlen_t row = 0; row < rows; ++row) {
    if (row % 1024 == 0) checkpoint();
    split_record(source.record(records[row]), separator, kAnyWidth, record);
    const std::size_t width = std::min(columns.size(), record.cells.size());
    for (std::size_t j = 0; j < width; ++j) columns[j].read(row, record.cells[j]);
  }
  Rcpp::List out(columns.size());
  for (R_xlen_t j = 0; j < out.size(); ++j) out[j] = columns[j].finish();
  return out;
}
