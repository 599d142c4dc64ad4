// Splits delimited text into records and cells. A stray quote never costs a line.
#ifndef VARCAUSE_TEXT_RECORDS_H
#define VARCAUSE_TEXT_RECORDS_H

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace varcause {

struct Cell {
  std::string_view text;  // without padding or enclosing quotes
  bool quoted = false;
};

// One line, or several if a quoted cell has line breaks in it.
struct Record {
  std::vector<Cell> cells;
  std::size_t size = 0;  // in bytes, with the line ending
  int lines = 0;
};

// For a record whose end is known already.
constexpr std::size_t kAnyWidth = static_cast<std::size_t>(-1);

// Reads the record that `text` starts with. A space as `separator` stands for any run of spaces and
// tabs. `usual_width` is the number of cells in the record before.
void split_record(std::string_view text, char separator, std::size_t usual_width, Record& record);

// A cell's text with its doubled quotes undone.
std::string unescaped(const Cell& cell);

// The distinct lines that hold `count` evenly spaced bytes.
std::vector<std::string_view> sample_lines(std::string_view text, std::size_t count);

// The bytes of a byte-order mark at the start, which belong to no line.
inline std::size_t mark_size(std::string_view text) {
  return text.substr(0, 3) == "\xEF\xBB\xBF" ? 3 : 0;
}

bool is_utf8(std::string_view text);

// Whether there are control characters that no text file has.
bool is_binary(std::string_view text);

}  // namespace varcause

#endif
