BEGIN { FS = OFS = "\t" }
{ max = $2; for (i = 4; i < 4 + $3; i++) if ($i > max) max = $i }
max > $2 || ENVIRON["SUPERSTEP"] == 0 { print $1, max, "", max }
