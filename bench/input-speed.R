# Time and memory of reading clean files of a million rows, beside data.table's fread().
source("bench/common.R")
need_packages("data.table")
data.table::setDTthreads(1)
set.seed(1)
rows <- 1e6
path <- tempfile(fileext = ".csv")
times <- as.POSIXct("2000-01-01", tz = "UTC") + 600 * seq_len(rows)
values <- data.frame(matrix(round(rnorm(3 * rows), 4), rows))

# Each has the columns before the series, how they are saved, and how the peer dates the rows.
files <- list(
  `ISO times` = list(
    keys = list(time = format(times)),
    date = function(table) as.POSIXct(table$time, "UTC", "%Y-%m-%d %H:%M:%S")
  ),
  `Day first, decimal commas` = list(
    keys = list(time = format(times, "%d.%m.%Y %H:%M")), marks = list(sep = ";", dec = ","),
    date = function(table) as.POSIXct(table$time, "UTC", "%d.%m.%Y %H:%M")
  ),
  `Date and time apart` = list(
    keys = list(date = format(times, "%Y-%m-%d"), time = format(times, "%H:%M")),
    date = function(table) as.POSIXct(paste(table$date, table$time), "UTC", "%Y-%m-%d %H:%M")
  ),
  `Daily panel of 1,000 firms` = list(
    keys = list(firm = rep(paste0("f", 1:1000), each = 1000), date = .Date(11000 + 1:1000)),
    date = function(table) as.Date(table$date, "%Y-%m-%d")
  )
)

publish("input-speed", Map(function(name, file) {
  do.call(data.table::fwrite, c(list(data.frame(file$keys, values), path), file$marks))
  peer <- function(...) do.call(data.table::fread, c(list(path, ...), file$marks))
  cost <- fastest(list(
    ours = function() suppressMessages(read_series(path)),
    peer = function() file$date(peer(colClasses = list(character = names(file$keys)))),
    alone = peer
  ))
  peak <- function(code) in_new_process(NULL, code)[["megabytes"]]
  memory <- peak(bquote(suppressMessages(read_series(.(path))))) - peak(NULL)
  size <- file.size(path) / 2^20
  list(
    File = name, Size = paste(fixed(size, 0), "MB"), Seconds = fixed(cost[["ours"]]),
    `Times the peer` = fixed(cost[["ours"]] / cost[["peer"]], 1),
    `Times fread() alone` = fixed(cost[["ours"]] / cost[["alone"]], 1),
    `Memory over size` = fixed(memory / size, 1)
  )
}, names(files), files))
