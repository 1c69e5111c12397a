# Runs Ceph's monitor, one store and the S3 gateway in the current folder, until this script's input closes.
# Then it ends them, and erases the folder. Arguments: the monitor's address, the cluster's id, the S3 key and its secret.

if [ "$1" = cluster ]; then
  shift
  set -e
  mkdir mon osd
  monmaptool --create --addv a "[v2:$1]" --fsid "$2" monmap
  # A map that holds the store from the start spares the `ceph` command, which needs Python.
  osdmaptool --createsimple 1 osdmap
  ceph-mon -i a --mkfs --monmap monmap --osdmap osdmap
  ceph-mon -i a -f &
  ceph-osd -i 0 --mkfs --no-mon-config
  ceph-osd -i 0 -f &
  radosgw-admin user create --uid tests --display-name tests --max-buckets 0 --access-key "$3" --secret "$4" >/dev/null
  exec radosgw -f
fi

# In a process group of their own, so that one signal ends them all.
setsid sh -c 'sh "$@"; echo "The cluster has ended."' sh "$0" cluster "$@" </dev/null &
cluster=$!
read -r _
exec >/dev/null 2>&1
kill -KILL "$cluster" "-$cluster"
wait
rm -rf "$PWD"
