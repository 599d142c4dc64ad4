#include "text/records.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "text/values.h"

namespace varcause {

namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
// A cell with more stray quotes is taken literally, which keeps the cost of a line linear.
constexpr int kMostStrayQuotes = 16;

bool is_line_break(char c) { return c == '\n' || c == '\r'; }

// Long runs of ordinary characters are passed over eight at a time.
constexpr std::uint64_t kOnes = 0x0101010101010101;

std::uint64_t eight_bytes(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

// `limit` is at most 128.
bool has_byte_below(const char* bytes, std::uint64_t limit) {
  const std::uint64_t word = eight_bytes(bytes);
  return ((word - kOnes * limit) & ~word & kOnes * 0x80) != 0;
}

std::size_t line_end(std::string_view text, std::size_t at) {
  while (at + 8 <= text.size() && !has_byte_below(&text[at], '\r' + 1)) at += 8;
  while (at < text.size() && !is_line_break(text[at])) ++at;
  return at;
}

std::size_t next_line(std::string_view text, std::size_t end) {
  return std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size());
}

class Splitter {
 public:
  Splitter(std::string_view text, char separator) : text_(text), separator_(separator) {}

  void split(std::size_t usual_width, Record& record) const {
    record.cells.clear();
    record.lines = 1;
    std::size_t end = line_end(text_, 0);
    for (std::size_t at = 0;; ++at) {
      at = after_padding(at, end);
      if (separator_ == ' ' && at == end && !record.cells.empty()) break;
      std::size_t close = kNowhere;
      if (at < end && text_[at] == '"') {
        close = closing_quote(at, end);
        if (close == kNowhere) close = later_quote(at, usual_width, end, record.lines);
      }
      if (close == kNowhere) {
        const std::size_t start = at;
        at = cell_end(at, end);
        record.cells.emplace_back().text = without_open_quote(trimmed(start, at));
      } else {
        record.cells.push_back({trimmed(at + 1, close), true});
        at = separator_ == ' ' ? close + 1 : after_padding(close + 1, end);
      }
      if (at == end) break;
    }
    record.size = next_line(text_, end);
  }

 private:
  bool separates(char c) const { return c == separator_ || (separator_ == ' ' && c == '\t'); }

  bool pads(char c) const { return c == ' ' || (c == '\t' && separator_ != '\t'); }

  std::size_t after_padding(std::size_t at, std::size_t end) const {
    while (at < end && pads(text_[at])) ++at;
    return at;
  }

  std::size_t cell_end(std::size_t at, std::size_t end) const {
    if (separator_ != ' ') return std::min(text_.substr(0, end).find(separator_, at), end);
    while (at < end && !separates(text_[at])) ++at;
    return at;
  }

  std::string_view trimmed(std::size_t start, std::size_t end) const {
    start = after_padding(start, end);
    while (end > start && pads(text_[end - 1])) --end;
    return text_.substr(start, end - start);
  }

  static std::string_view without_open_quote(std::string_view cell) {
    if (!cell.empty() && cell[0] == '"' && cell.find('"', 1) == kNowhere) cell.remove_prefix(1);
    return cell;
  }

  bool ends_cell(std::size_t at) const {
    if (separator_ != ' ') at = after_padding(at, text_.size());
    return at == text_.size() || is_line_break(text_[at]) || separates(text_[at]);
  }

  bool is_doubled(std::size_t at) const { return at + 1 < text_.size() && text_[at + 1] == '"'; }

  // The quote on this line that ends a cell, by preference once its inner quotes are paired.
  std::size_t closing_quote(std::size_t open, std::size_t end) const {
    std::size_t unpaired = kNowhere;
    int strays = 0;
    for (std::size_t at = open + 1; at < end && strays <= kMostStrayQuotes; ++at) {
      if (text_[at] != '"') continue;
      const bool paired = strays % 2 == 0;
      if (is_doubled(at)) {
        ++at;
        if (!paired && ends_cell(at + 1)) return at;
        continue;
      }
      if (ends_cell(at + 1)) {
        if (paired) return at;
        unpaired = std::min(unpaired, at);
      } else {
        // It may open another cell.
        const std::string_view before = trimmed(open, at);
        if (separates(text_[at - 1]) || (!paired && separates(before.back()))) break;
      }
      ++strays;
    }
    return unpaired;
  }

  // The cells of a line if one of them looks like a number or a date, and otherwise 0.
  std::size_t row_width(std::size_t start, std::size_t end) const {
    std::size_t width = 0;
    bool valued = false;
    for (std::size_t at = start; at <= end; ++at) {
      int digits = 0;
      int letters = 0;
      for (at = after_padding(at, end); at < end && !separates(text_[at]); ++at) {
        digits += is_digit(text_[at]);
        letters += text_[at] >= 'A' && text_[at] <= 'z';
      }
      valued = valued || digits > letters;
      ++width;
    }
    return valued ? width : 0;
  }

  // The quote on a later line that ends a cell, unless the cell would swallow rows of the table.
  // If there is one, `end` and `lines` move on to its line.
  std::size_t later_quote(std::size_t open, std::size_t usual_width, std::size_t& end,
                          int& lines) const {
    std::size_t close = text_.find('"', open + 1);
    while (close != kNowhere && is_doubled(close)) close = text_.find('"', close + 2);
    if (close == kNowhere || close < end || !ends_cell(close + 1)) return kNowhere;
    std::size_t start = next_line(text_, end);
    std::size_t stop = line_end(text_, start);
    int further = 1;
    for (; stop < close; ++further) {
      if (row_width(start, stop) > 0) return kNowhere;
      start = next_line(text_, stop);
      stop = line_end(text_, start);
    }
    const std::size_t swallowed = row_width(start, close);
    if (swallowed > 2 || (swallowed == 2 && is_digit(text_[start]))) return kNowhere;
    const std::size_t full = std::max<std::size_t>(usual_width, 1);
    if (lines == 1 && row_width(0, end) >= full && row_width(start, stop) >= full) return kNowhere;
    end = stop;
    lines += further;
    return close;
  }

  std::string_view text_;
  char separator_;
};

}  // namespace

void split_record(std::string_view text, char separator, std::size_t usual_width, Record& record) {
  Splitter(text, separator).split(usual_width, record);
}

std::string unescaped(const Cell& cell) {
  std::string out;
  for (std::size_t at = 0; at < cell.text.size(); ++at) {
    out += cell.text[at];
    if (cell.quoted && cell.text.substr(at, 2) == "\"\"") ++at;
  }
  return out;
}

std::vector<std::string_view> sample_lines(std::string_view text, std::size_t count) {
  std::vector<std::string_view> lines;
  text.remove_prefix(mark_size(text));
  const std::size_t stride = text.size() / count;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t start = at;
    while (start > 0 && !is_line_break(text[start - 1])) --start;
    const std::size_t end = line_end(text, start);
    lines.push_back(text.substr(start, end - start));
    at = std::max(next_line(text, end), at + stride);
  }
  return lines;
}

bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    while (at + 8 < text.size() && (eight_bytes(&text[at]) & kOnes * 0x80) == 0) at += 8;
    const auto lead = static_cast<unsigned char>(text[at++]);
    if (lead < 0x80) continue;
    if (lead < 0xC2 || lead > 0xF4) return false;
    const int following = 1 + (lead >= 0xE0) + (lead >= 0xF0);
    unsigned point = lead & (0x3FU >> following);
    for (int i = 0; i < following; ++i, ++at) {
      if (at == text.size() || (text[at] & 0xC0) != 0x80) return false;
      point = point << 6 | (text[at] & 0x3F);
    }
    const bool overlong = point < (following == 3 ? 0x10000U : following == 2 ? 0x800U : 0U);
    const bool surrogate = point >= 0xD800 && point <= 0xDFFF;
    if (overlong || surrogate || point > 0x10FFFF) return false;
  }
  return true;
}

bool is_binary(std::string_view text) {
  while (text.size() >= 8 && !has_byte_below(text.data(), '\t')) text.remove_prefix(8);
  return std::any_of(text.begin(), text.end(), [](unsigned char c) { return c < '\t'; });
}

}  // namespace varcause
