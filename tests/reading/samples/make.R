# Writes the R files in this folder: Rscript make.R
who <- c("Arlo", "Bree", "Cato", "Dara", "Zo\u00eb")
ties <- data.frame(from = factor(who[c(1, 1, 2, 3, 4)]), to = who[c(2, 3, 3, 4, 5)], weight = c(4, 1, 2.5, 3, 1))
m <- matrix(0, 5, 5, dimnames = list(who, who))
m[cbind(as.character(ties$from), ties$to)] <- ties$weight
m <- m + t(m)
gbi <- matrix(c(1, 1, 0, 0, 0,  1, 1, 1, 0, 0,  0, 0, 1, 1, 0,  0, 0, 0, 1, 1), 4, byrow = TRUE, dimnames = list(NULL, who))
at <- which(t(gbi) == 1, arr.ind = TRUE)
seen <- data.frame(group = at[, 2], id = who[at[, 1]], date = as.Date("2031-12-29") + at[, 2],
                   time = as.POSIXct("2031-03-01 23:30:00", tz = "America/New_York") + 1200 * at[, 2])
saveRDS(ties, "ties.rds")
saveRDS(m, "matrix.rds", compress = "xz")
saveRDS(as.matrix(ties), "text_matrix.rds", compress = FALSE, version = 2)
study <- list(year = 2031, data = list(seen = seen, gbi = gbi == 1))
helper <- function(x) x + 1
fit <- lm(weight ~ 1, ties, model = FALSE, qr = FALSE)
save(ties, study, helper, fit, file = "workspace.RData", compress = "bzip2")
saveRDS(1:2e9, "huge.rds")

# One list holds the awkward tables, since each file costs the tests a process.
ids <- c(30L, 7L, 512L, 41L, 9L)
numbered <- function(x, rows, columns) `names<-`(data.frame(unname(x), row.names = rows), columns)
with_column <- function(value) { ties$extra <- value; ties }
evening <- as.POSIXct("2031-03-01 23:30:00", tz = "UTC") + 1200 * at[, 2]
autumn <- as.POSIXct("2031-10-26 00:30:00", tz = "UTC") + 3600 * at[, 2] - 3600
saveRDS(list(
  sorted = numbered(m, ids, paste0("X", ids))[order(ids), ],
  sorted_from_one = numbered(m, c(3L, 1L, 5L, 4L, 2L), c(3, 1, 5, 4, 2))[c(2, 5, 1, 4, 3), ],
  subset_matrix = data.frame(m, row.names = NULL)[c(3, 1, 2), c(3, 1, 2)],
  subset_edges = data.frame(V1 = c(1, 1, 2, 3, 4), V2 = c(2, 3, 3, 4, 5), V3 = ties$weight)[c(3, 1, 2), ],
  individuals = numbered(t(gbi), ids, paste0("group", 1:4)),
  subset_groups = data.frame(gbi)[c(4, 2, 3, 1), ],
  matrix_column = with_column(cbind(x = 1:5 / 7, y = 5:1 / 7)),
  frame_column = with_column(data.frame(x = letters[1:5], y = LETTERS[1:5])),
  complex_column = with_column(1:5 + 1i),
  clock = `$<-`(seen, "time", as.POSIXlt(seen$time)),
  local = `$<-`(seen, "time", `attr<-`(evening, "tzone", "")),
  autumn = `$<-`(seen, "time", `attr<-`(autumn, "tzone", "Europe/Prague")),
  model = structure(list(data = ties), class = c("fit", "list"))
), "awkward.rds")
saveRDS(cbind(ties, behaviour = c("groom", "groom", "groom", "play", "play")), "behaviours.rds")
