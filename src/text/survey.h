// Reduces a file to the few patterns of its cells and shapes of its records, so that R can judge
// every line by looking at one example of each.
#ifndef VARCAUSE_TEXT_SURVEY_H
#define VARCAUSE_TEXT_SURVEY_H

#include <string>
#include <string_view>
#include <vector>

namespace varcause {

struct Survey {
  // Cells have one pattern if they differ only in their digits. The first three examples stand for
  // the empty cell, plain numbers and years.
  std::vector<std::string> examples;
  // A shape is the patterns of a record's cells. All shapes lie end to end.
  std::vector<int> patterns;
  std::vector<int> widths;
  // By record. The first two have a last entry for the end of the text.
  std::vector<int> start;
  std::vector<int> line;
  std::vector<int> shape;
};

Survey survey_text(std::string_view text, char separator);

}  // namespace varcause

#endif
