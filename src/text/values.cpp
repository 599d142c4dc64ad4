#include "text/values.h"

#include <array>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>

namespace varcause {

namespace {

constexpr int kExactDigits = 15;    // of a double
constexpr int kIntegerDigits = 19;  // of a 64-bit integer
constexpr int kExactPower = 27;     // of ten, in a long double

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  bool done() const { return at_ == text_.size(); }

  // Passes over the next character if it is one of `choices`, and returns it; otherwise 0.
  template <typename... Choices>
  char take(Choices... choices) {
    return !done() && ((text_[at_] == choices) || ...) ? text_[at_++] : '\0';
  }

  // Appends the next digits to `value`, which may wrap around, and counts them.
  int digits(std::uint64_t& value) {
    // Local copies stay in registers.
    std::uint64_t sum = value;
    std::size_t end = at_;
    for (; end < text_.size() && is_digit(text_[end]); ++end) sum = 10 * sum + (text_[end] - '0');
    value = sum;
    return static_cast<int>(end - std::exchange(at_, end));
  }

  // A whole number with a bounded count of digits; otherwise -1.
  int whole(int fewest, int most) {
    std::uint64_t value = 0;
    const int count = digits(value);
    return count >= fewest && count <= most ? static_cast<int>(value) : -1;
  }

 private:
  std::string_view text_;
  std::size_t at_ = 0;
};

struct Decimal {
  bool valid = false;
  bool negative = false;
  char mark = 0;
  std::uint64_t mantissa = 0;
  int digits = 0;
  int power = 0;
};

Decimal scan_decimal(std::string_view text) {
  Scanner scanner(text);
  Decimal number;
  number.negative = scanner.take('-', '+') == '-';
  number.digits = scanner.digits(number.mantissa);
  number.mark = scanner.take('.', ',');
  const int decimals = scanner.digits(number.mantissa);
  number.digits += decimals;
  number.power = -decimals;
  if (scanner.take('e', 'E')) {
    const int sign = scanner.take('-', '+') == '-' ? -1 : 1;
    const int exponent = scanner.whole(1, 4);
    if (exponent < 0) return number;
    number.power += sign * exponent;
  }
  // A comma with nothing after it is punctuation.
  number.valid = scanner.done() && number.digits > 0 && (number.mark != ',' || decimals > 0);
  return number;
}

constexpr auto kPowersOfTen = [] {
  std::array<long double, kExactPower + 1> powers{1};
  for (int i = 1; i <= kExactPower; ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

bool is_calendar_day(int year, int month, int day) {
  constexpr int kDays[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  if (month < 1 || month > 12 || day < 1) return false;
  const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return day <= kDays[month - 1] + (month == 2 && leap);
}

// Years are counted from March, so that the leap day comes last.
int days_since_1970(int year, int month, int day) {
  constexpr int kDaysTo1970 = 719469;
  const int years = year - (month < 3);
  const int months = (month + 9) % 12;
  const int leap_days = years / 4 - years / 100 + years / 400;
  return 365 * years + leap_days + (153 * months + 2) / 5 + day - kDaysTo1970;
}

// Seconds since midnight; negative if there is no time of day.
double scan_time(Scanner& scanner) {
  int hours = scanner.whole(1, 2);
  const int minutes = scanner.take(':') ? scanner.whole(2, 2) : -1;
  const int seconds = scanner.take(':') ? scanner.whole(2, 2) : 0;
  std::uint64_t fraction = 0;
  const int decimals = scanner.take('.') ? scanner.digits(fraction) : 0;
  if (hours < 0 || minutes < 0 || seconds < 0 || decimals > kExactDigits) return -1;
  if (scanner.take(' ')) {
    const char half = scanner.take('A', 'P');
    if (half == 0 || !scanner.take('M')) return -1;
    hours = hours % 12 + (half == 'P' ? 12 : 0);
  }
  const double part = decimals == 0 ? 0 : static_cast<double>(fraction / kPowersOfTen[decimals]);
  return 3600 * hours + 60 * minutes + seconds + part;
}

}  // namespace

bool is_plain_number(std::string_view text) { return scan_decimal(text).valid; }

std::optional<double> plain_number(std::string_view text, char decimal) {
  const Decimal number = scan_decimal(text);
  const bool long_integer = number.mark == 0 && number.power == 0 && number.digits > kExactDigits;
  if (!number.valid || long_integer || (number.mark != 0 && number.mark != decimal)) return {};
  if (number.digits > kIntegerDigits || std::abs(number.power) > kExactPower) {
    std::string copy(text);
    if (number.mark != 0) copy[copy.find(number.mark)] = '.';
    return std::strtod(copy.c_str(), nullptr);
  }
  // Rounded as R does it, so that a cell equals the same number typed at the prompt.
  const long double scale = kPowersOfTen[std::abs(number.power)];
  const long double size = number.power < 0 ? number.mantissa / scale : number.mantissa * scale;
  return static_cast<double>(number.negative ? -size : size);
}

bool StampColumn::read(std::size_t row, std::string_view text) {
  Scanner scanner(text);
  const int first = scanner.whole(1, 4);
  const bool year_first = first >= 1000;
  const int second = scanner.take('-', '/', '.') ? scanner.whole(1, 2) : -1;
  const int third = scanner.take('-', '/', '.') ? scanner.whole(1, year_first ? 2 : 4) : -1;
  const int year = year_first ? first : third;
  const int left = year_first ? second : first;
  const int right = year_first ? third : second;
  month_first_ = month_first_ && is_calendar_day(year, left, right);
  day_first_ = day_first_ && !year_first && is_calendar_day(year, right, left);
  if (year < 1000 || !(month_first_ || day_first_)) return false;
  dates_[row] = 10000 * year + 100 * left + right;
  stamps_[row] = 0;
  if (!scanner.take(' ', 'T')) return scanner.done();

  const double time = scan_time(scanner);
  const char zone = scanner.take('Z', '+', '-');
  int offset = 0;
  if (zone == '+' || zone == '-') {
    const int hours = scanner.whole(2, 2);
    const int minutes = scanner.take(':') ? scanner.whole(2, 2) : 0;
    if (hours < 0 || minutes < 0) return false;
    offset = (zone == '-' ? -60 : 60) * (60 * hours + minutes);
  }
  timed_ = true;
  zoned_ = zoned_ || zone != 0;
  shifted_ = shifted_ || offset != 0;
  same_time_ = same_time_ && (last_time_ < 0 || time == last_time_);
  last_time_ = time;
  stamps_[row] = time - offset;
  return time >= 0 && scanner.done();
}

bool StampColumn::finish() {
  // One local time in every row marks days, which an offset must not move.
  if (month_first_ == day_first_ || (shifted_ && same_time_)) return false;
  for (std::size_t row = 0; row < dates_.size(); ++row) {
    if (dates_[row] == 0) continue;
    const int left = dates_[row] / 100 % 100;
    const int right = dates_[row] % 100;
    const int year = dates_[row] / 10000;
    const int days =
        day_first_ ? days_since_1970(year, right, left) : days_since_1970(year, left, right);
    stamps_[row] += timed_ ? 86400.0 * days : days;
  }
  return true;
}

}  // namespace varcause
