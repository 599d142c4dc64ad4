# Dates written as text. A clock is a list of `stamps` (Date, POSIXct or numbers) and, for numbers
# that count years, the `frequency` of observations per year. It is `floating` if its times of day
# came without a zone, and may have a `note` on what was assumed.

# Two-digit years are in the 2000s if none is above this. A higher limit misdates more old data; a
# lower one misdates more recent data and forecasts.
last_short_year <- 49
# To choose between day and month, the best reading needs this share of even steps, and this lead.
# Less risks swapping them; more refuses dates that have a few gaps.
min_evenness <- c(share = 0.8, lead = 0.3)
# Fewer labels like "2003-04" could be months by chance; more would miss short tables of such years.
min_fiscal_years <- 3

#' @param stamps `Date`, `POSIXct` or `numeric`.
#' @param frequency `numeric(1)` or `NULL`.
#' @noRd
new_clock <- function(stamps, frequency = NULL) {
  list(stamps = stamps, frequency = frequency)
}

#' @param year,period `numeric`.
#' @param frequency `numeric(1)`.
#' @noRd
period_clock <- function(year, period, frequency) {
  period[!period %in% seq_len(frequency)] <- NA
  new_clock(year + (period - 1) / frequency, frequency)
}

#' @param year,month,day `numeric`.
#' @noRd
calendar_date <- function(year, month, day) {
  # Each distinct month is looked up once, since parsing is slow.
  months <- 12 * year + ifelse(month %in% 1:12, month - 1, NA)
  known <- unique(months)
  start <- function(months) {
    text <- paste(months %/% 12, months %% 12 + 1, 1, sep = "-")
    as.numeric(as.Date(text, format = "%Y-%m-%d"))
  }
  at <- match(months, known)
  days <- start(known)[at] + day - 1
  .Date(ifelse(day >= 1 & day == round(day) & days < start(known + 1)[at], days, NA_real_))
}

#' ISO weeks, or Stata's 52 a year if those would skip every week 53
#' @param year,week `numeric`.
#' @noRd
week_clock <- function(year, week) {
  week[!week %in% 1:53] <- NA
  fourth <- calendar_date(year, 1, 4)
  mondays <- fourth - (as.numeric(fourth) + 3) %% 7 + 7 * (week - 1)
  stata <- period_clock(year, week, 52)
  skips <- function(stamps, step) sum(diff(sort(unique(as.numeric(stamps)))) > 1.5 * step)
  is_stata <- !53 %in% week && skips(mondays, 7) > skips(stata$stamps, 1 / 52)
  if (is_stata) stata else new_clock(mondays)
}

#' The groups of a pattern as numbers: one column each, `NA` where the text does not match
#' @param text `character`.
#' @param pattern `character(1)`.
#' @param groups `integer`.
#' @noRd
captured <- function(text, pattern, groups) {
  text[!grepl(pattern, text, perl = TRUE)] <- NA
  lapply(groups, function(group) as.numeric(sub(pattern, paste0("\\", group), text, perl = TRUE)))
}

# For downloads from Destatis and other German sources.
german_months <- c(
  "januar", "februar", "m\u00e4rz", "april", "mai", "juni", "juli", "august", "september",
  "oktober", "november", "dezember"
)

# Climate records name a month by the three-month season that is centred on it.
month_seasons <- substring("djfmamjjasondj", 1:12, 3:14)

#' English or German month names, whole or cut short, as numbers
#' @param text `character`.
#' @noRd
month_number <- function(text) {
  words <- unique(text)
  lower <- sub("^mrz$", "m\u00e4r", tolower(words))
  find <- function(names) pmatch(lower, names, duplicates.ok = TRUE)
  number <- pmin(find(tolower(month.name)), find(german_months), na.rm = TRUE)
  number[is.na(number)] <- match(lower[is.na(number)], month_seasons)
  ifelse(nchar(words) >= 3, number, NA)[match(text, words)]
}

#' Give two-digit years the centuries that keep them closest together
#' @param year `numeric`.
#' @noRd
full_years <- function(year) {
  short <- which(year < 100)
  if (length(short) == 0) {
    return(year)
  }
  seen <- sort(unique(year[short]))
  first <- seen[which.max(diff(c(max(seen) - 100, seen)))]
  wraps <- year[short] < first
  century <- if (any(wraps) || max(seen) > last_short_year) 1900 else 2000
  replace(year, short, century + year[short] + 100 * wraps)
}

dotted_month <- "(0[1-9]|1[0-2])[.]((?:19|20)[0-9]{2})"

#' The spellings of a date without a time of day. Each has a pattern, the numbers of its groups from
#' the year down, and for periods how many make a year.
#' @noRd
date_spellings <- function() {
  year <- "([0-9]{4}|[0-9]{2})"
  small <- "([0-9]{1,2})"
  spellings <- list(
    iso = list(paste0("([0-9]{4})[-/. m]<?", small, ">?[-/. d]", small), 1:3),
    day_first = list(paste0(small, "[-/.] ?", small, "[-/.] ?", year), 3:1),
    month_first = list(paste0(small, "[-/.]", small, "[-/.]", year), c(3, 1, 2)),
    year_first = list("([0-9]{2})[-/]([0-9]{2})[-/]([0-9]{2})", 1:3),
    day_name = list(paste0(small, "[-/. ]*<", small, ">[-/, ]*", year), 3:1),
    name_day = list(paste0("<", small, ">[- ]*", small, "[-, ]+", year), c(3, 1, 2)),
    year_month = list(paste0("([0-9]{4})(-|/|[-: ]?m|[- ]?<|:(?=..))", small, ">?"), c(1, 3), 12),
    month_year = list(paste0(small, "[-/]([0-9]{4})"), 2:1, 12),
    month_dot_year = list(dotted_month, 2:1, 12),
    name_year = list(paste0("<", small, ">[-/ ]*", year), 2:1, 12),
    year_quarter = list(paste0(year, "([-/:. ]?q|:0?)([1-4])"), c(1, 3), 4),
    quarter_year = list(paste0("(?|q([1-4])|([1-4])q)[-/ ]?", year), 2:1, 4),
    half_year = list("([0-9]{4})[- ]?[hs]([12])", 1:2, 2),
    week = list(paste0("([0-9]{4})[- ]?w", small), 1:2, 53),
    whole_year = list("(?|yr([0-9]{4})|([0-9]{4})[- ]?a1?)", 1, 1)
  )
  lapply(spellings, function(spelling) replace(spelling, 1, paste0("^", spelling[[1]], "$")))
}

#' @param spelling An element of `date_spellings()`.
#' @param text `character`, from `with_month_numbers()`.
#' @return A clock.
#' @noRd
read_spelling <- function(spelling, text) {
  found <- captured(text, spelling[[1]], spelling[[2]])
  year <- full_years(found[[1]])
  if (length(found) == 3) {
    new_clock(calendar_date(year, found[[2]], found[[3]]))
  } else if (length(found) == 1) {
    new_clock(year)
  } else if (spelling[[3]] == 53) {
    week_clock(year, found[[2]])
  } else {
    period_clock(year, found[[2]], spelling[[3]])
  }
}

#' A month's name becomes "<3>", which cannot be mistaken for a day
#' @param text `character`, in lower case.
#' @noRd
with_month_numbers <- function(text) {
  month <- month_number(gsub("[^a-z\u00e4]", "", text, perl = TRUE))
  named <- !is.na(month)
  text[named] <- paste0(
    sub("[a-z].*", "", text[named]), "<", month[named], ">", sub(".*[a-z][.]?", "", text[named])
  )
  text
}

#' Choose between readings of dates when several are valid
#' @param readings Named `list` of clocks.
#' @param name,example `character(1)`. The column and one of its values.
#' @noRd
choose_day_and_month <- function(readings, name, example) {
  # Neighbouring rows should be neighbouring periods; in shuffled rows, at least the sorted ones.
  scores <- vapply(readings, function(clock) {
    stamps <- unique(clock$stamps[!is.na(clock$stamps)])
    position <- lay_grid(new_clock(sort(stamps)))$position
    c(mean(abs(diff(position[rank(stamps)])) %in% 1), all(diff(position) %in% 1))
  }, numeric(2))
  in_given_order <- replace(scores[1, ], is.nan(scores[1, ]), 1)
  once_sorted <- scores[2, ]
  evenness <- if (sum(once_sorted) == 1) once_sorted else in_given_order
  reason <- "the only reading that spaces the rows evenly."
  # The first days of up to twelve months are as even as the first twelve days of January.
  monthly <- vapply(readings, function(clock) {
    lay_grid(new_clock(sort(unique(clock$stamps))))$unit == "month"
  }, NA)
  tied <- sum(evenness > max(evenness) - min_evenness[["lead"]]) > 1
  if (tied && sum(monthly) == 1 && grepl("month|monat|quart|qtr", plain_names(name))) {
    evenness <- evenness * monthly
    reason <- "which makes the rows months or quarters."
  } else if (tied && grepl("^[0-9]+[.]", example)) {
    evenness <- evenness * (names(readings) == "day_first")
    reason <- "as is usual with dots."
  }
  best <- which.max(evenness)
  rival <- max(evenness[-best])
  parts <- sub("_first", "", names(readings))
  problem <- paste0(
    if ("year" %in% parts) "Day, month and year" else "Day and month", " are ambiguous in column ",
    quoted(name), ", as in ", quoted(example)
  )
  if (evenness[best] < min_evenness[["share"]] || rival > evenness[best] - min_evenness[["lead"]]) {
    mark <- sub("^[0-9]+(.).*", "\\1", example)
    year <- if (grepl("[0-9]{4}", example)) "%Y" else "%y"
    fields <- list(day = c("%d", "%m", year), month = c("%m", "%d", year))
    fields$year <- c(year, "%m", "%d")
    formats <- vapply(fields[intersect(parts, names(fields))], paste, "", collapse = mark)
    if (grepl(":", example, fixed = TRUE)) {
      formats <- paste0(formats, " %H:%M", if (grepl(":.*:", example)) ":%OS")
    }
    calls <- paste0("`as_series(data, date_format = \"", formats, "\")`")
    fail(problem, ".", hint = paste0("Say which with ", listing(calls, "or"), "."))
  }
  clock <- readings[[best]]
  clock$note <- c(clock$note, paste0(problem, ". Read the ", parts[best], " first, ", reason))
  clock
}

#' Read a text column as dates; `NULL` unless most of it is dates
#' @param column `character` or `factor`.
#' @param name `character(1)`.
#' @noRd
read_dates <- function(column, name) {
  cells <- unique(as.character(column))
  # Most text columns hold numbers or words, and a sample of their cells shows that quickly.
  probe <- date_parts(spread_sample(cells, "dates"))$date
  date_marks <- "[0-9][-/. ].*[-/. ]|[0-9][-/qmwhsa :]|[<q]|^yr|^[01][0-9][.][12][0-9]{3}$"
  if (!any(grepl(date_marks, probe))) {
    return(NULL)
  }
  # Text like "2003-04" or "2003/2004" throughout is no month.
  years <- captured(probe, "^([0-9]{4})[-/]([0-9]{2}|[0-9]{4})$", 1:2)
  follows <- stats::na.omit((years[[2]] - years[[1]]) %% 100 == 1)
  enough <- sum(follows) >= min_fiscal_years && sum(follows) > min_time_share * length(probe)
  if (enough && all(follows)) {
    starts <- captured(clean_text(column), "^([0-9]{4})[-/][0-9]+$", 1)[[1]]
    note <- paste0("Read ", quoted(name), " as fiscal years, dated by their start.")
    return(c(new_clock(starts), note = note))
  }
  occurs <- function(spelling) any(grepl(spelling[[1]], probe, perl = TRUE))
  spellings <- Filter(occurs, date_spellings())
  parts <- if (length(spellings) > 0) date_parts(cells)
  at <- match(as.character(column), cells)
  readings <- lapply(spellings, function(spelling) {
    add_time_of_day(take_stamps(read_spelling(spelling, parts$date), parts$at), parts$seconds)
  })
  read <- vapply(readings, function(clock) sum(!is.na(clock$stamps[at])), 0)
  if (max(0, read) <= min_time_share * sum(!is_blank(cells)[at])) {
    return(NULL)
  }
  best <- readings[read == max(read)]
  # "1974:01" is a quarter if no number is above 4.
  if ("year_quarter" %in% names(best)) best$year_month <- NULL
  best <- best[!duplicated(best)]
  if (length(best) > 1) {
    example <- clean_text(cells[which.max(best[[1]]$stamps != best[[2]]$stamps)])
    best <- list(choose_day_and_month(best, name, example))
  }
  take_stamps(best[[1]], at)
}

#' Text in the user's format as `Date` or `POSIXct`
#' @param text `character`.
#' @param format `character(1)`. As `date_format` in [as_series()].
#' @noRd
read_format <- function(text, format) {
  pattern <- gsub("%q", "%m", format, fixed = TRUE)
  # `strptime()` needs a day, and ignores what follows a date unless something is expected there.
  lacking <- c(`%m` = !grepl("%[mbBhjUWFDxcs]", pattern), `%d` = !grepl("%[dejuwaAFDxcs]", pattern))
  if (grepl("%[UW]", pattern) && lacking[["%d"]]) lacking <- c(`%u` = TRUE)
  text <- sprintf("%s|%s", substr(text, 1, 200), strrep("1|", sum(lacking)))
  ending <- paste0(c("", names(which(lacking))), "|", collapse = "")
  # It warns of a day that its year does not have, and gives `NA` for it.
  parts <- suppressWarnings(strptime(text, paste0(pattern, ending), "UTC"))
  if (pattern != format) parts$mon <- ifelse(parts$mon < 4, 3L * parts$mon, NA_integer_)
  if (grepl("%[HIRTXcs]|%OS", format)) as.POSIXct(parts) else as.Date(parts)
}

#' A column in the user's format as dates; `NULL` unless most of it is in that format
#' @param column Any vector.
#' @inheritParams read_format
#' @noRd
formatted_dates <- function(column, format) {
  read <- function(cells) {
    read_format(if (is.numeric(cells)) sprintf("%.15g", cells) else clean_text(cells), format)
  }
  plain <- is_text(column) || (is.numeric(column) && !is_declared_time(column))
  sample <- if (plain) spread_sample(column[!is_blank(column)], "dates")
  if (length(sample) == 0 || mean(!is.na(read(sample))) <= min_time_share) {
    return(NULL)
  }
  cells <- unique(column)
  structure(read(cells)[match(column, cells)], floating = !grepl("%[zs]", format))
}

#' Split text into its distinct `date`s, which of them each cell is `at`, and its `seconds`
#' @param cells `character`.
#' @noRd
date_parts <- function(cells) {
  # The World Bank repeats a period's code in brackets.
  text <- sub(".* \\[(.*)\\]$", "\\1", tolower(clean_text(cells)), perl = TRUE)
  text <- sub("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.]?,? ", "", text, perl = TRUE)
  lettered <- grep(" [a-z]{3,4}$", text, perl = TRUE)
  for (zone in names(zone_offsets)) {
    text[lettered] <- sub(paste0(" ", zone, "$"), zone_offsets[[zone]], text[lettered])
  }
  pattern <- paste0("^(.*[0-9])[t ,]+(", time_of_day, ")$")
  timed <- grepl(pattern, text, perl = TRUE)
  dates <- sub("^yr(?=....[qm])", "", sub(pattern, "\\1", text, perl = TRUE), perl = TRUE)
  distinct <- unique(dates)
  list(
    date = with_month_numbers(distinct), at = match(dates, distinct),
    seconds = clock_seconds(replace(sub(pattern, "\\2", text, perl = TRUE), !timed, NA))
  )
}

#' @param clock A clock, or `NULL`.
#' @param rows `integer` or `logical`.
#' @noRd
take_stamps <- function(clock, rows) {
  if (!is.null(clock)) clock$stamps <- clock$stamps[rows]
  clock
}
