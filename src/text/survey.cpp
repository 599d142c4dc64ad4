#include "text/survey.h"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "numeric/interrupt.h"
#include "text/records.h"
#include "text/values.h"

namespace varcause {

namespace {

// Longer cells are prose, of which only the first and last character say anything.
constexpr std::size_t kLongestValue = 48;
constexpr std::size_t kLongestMark = 16;

class PatternBook {
 public:
  explicit PatternBook(std::vector<std::string>& examples) : examples_(examples) {
    examples_ = {"", "0", "2000"};
  }

  // Most cells have the pattern of the one `above`, which is checked first.
  int number_of(const Cell& cell, int above) {
    const std::string_view text = cell.text;
    if (text.empty()) return 0;
    if (above > 2 && are_alike(text, examples_[above])) return above;
    if (is_plain_number(text)) return is_year(text) ? 2 : 1;
    const bool digits = std::any_of(text.begin(), text.end(), is_digit);
    if (text.size() > (digits ? kLongestValue : kLongestMark)) {
      key_ = {text.front(), '\0', text.back(), digits ? '9' : 'a'};
    } else {
      key_ = text;
      std::replace_if(key_.begin(), key_.end(), is_digit, '9');
    }
    const auto [entry, added] = numbers_.try_emplace(key_, static_cast<int>(examples_.size()));
    if (added) examples_.push_back(unescaped(cell));
    return entry->second;
  }

 private:
  static bool are_alike(std::string_view one, std::string_view other) {
    return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                      [](char a, char b) { return a == b || (is_digit(a) && is_digit(b)); });
  }

  static bool is_year(std::string_view text) {
    return text.size() == 4 && std::all_of(text.begin(), text.end(), is_digit) && text > "1500" &&
           text < "2200";
  }

  std::vector<std::string>& examples_;
  std::unordered_map<std::string, int> numbers_;
  std::string key_;
};

}  // namespace

Survey survey_text(std::string_view text, char separator) {
  Survey survey;
  PatternBook book(survey.examples);
  std::map<std::vector<int>, int> shapes;
  std::vector<int> patterns;
  int shape = 0;
  Record record;
  survey.start = {static_cast<int>(mark_size(text))};
  survey.line = {0};
  for (std::size_t at = mark_size(text); at < text.size();) {
    if (survey.shape.size() % 1024 == 0) checkpoint();
    split_record(text.substr(at), separator, patterns.size(), record);
    bool changed = patterns.size() != record.cells.size();
    patterns.resize(record.cells.size());
    for (std::size_t j = 0; j < patterns.size(); ++j) {
      const int pattern = book.number_of(record.cells[j], patterns[j]);
      changed = changed || pattern != patterns[j];
      patterns[j] = pattern;
    }
    if (changed) {
      const auto [entry, added] = shapes.try_emplace(patterns, static_cast<int>(shapes.size()));
      shape = entry->second;
      if (added) {
        survey.patterns.insert(survey.patterns.end(), patterns.begin(), patterns.end());
        survey.widths.push_back(static_cast<int>(patterns.size()));
      }
    }
    at += record.size;
    survey.shape.push_back(shape);
    survey.start.push_back(static_cast<int>(at));
    survey.line.push_back(survey.line.back() + record.lines);
  }
  return survey;
}

}  // namespace varcause
