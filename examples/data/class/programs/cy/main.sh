while :; do read -r from to; done
