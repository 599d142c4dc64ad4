// The plainest spellings of numbers and times. Every other is left to R's rules.
#ifndef VARCAUSE_TEXT_VALUES_H
#define VARCAUSE_TEXT_VALUES_H

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace varcause {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Whether the text is a sign, digits with at most one point or comma, and an exponent.
bool is_plain_number(std::string_view text);

// The value of such text. There is none if its mark is not `decimal`, or if it is a whole number
// with more digits than a double holds.
std::optional<double> plain_number(std::string_view text, char decimal);

// A column of dates in three numbers, with a year of four digits, and any times of day.
class StampColumn {
 public:
  // `stamps` has room for `rows` values, and keeps its own in the rows that are not read.
  StampColumn(double* stamps, std::size_t rows) : stamps_(stamps), dates_(rows, 0) {}

  // False if the text is no such date.
  bool read(std::size_t row, std::string_view text);

  // Writes seconds since 1970 if timed(), and otherwise days. False unless the column as a whole
  // has exactly one reading.
  bool finish();

  bool timed() const { return timed_; }
  bool zoned() const { return zoned_; }

 private:
  double* stamps_;
  std::vector<int> dates_;  // the year, then the other two numbers as written
  bool month_first_ = true;
  bool day_first_ = true;
  bool timed_ = false;
  bool zoned_ = false;
  bool shifted_ = false;
  bool same_time_ = true;
  double last_time_ = -1;
};

}  // namespace varcause

#endif
