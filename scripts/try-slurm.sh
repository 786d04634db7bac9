#!/usr/bin/env bash
# Submits examples/sweep.sbatch to a throwaway one-node Slurm, and checks the shards against one whole sweep.
# Needs root, a build, and Debian's slurm-wlm, munge and iproute2. The daemons get a network of their
# own that has nothing but loopback, and they end with this script.
set -euo pipefail
if [[ ${1:-} != inside ]]; then exec unshare --net --uts --pid --fork --mount-proc "$0" inside; fi

project=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'status=$?; [[ $status == 0 ]] || tail -n 20 "$work"/*.log "$work"/*.out; rm -rf "$work"' EXIT
cd "$work"
chmod 755 .
hostname localhost
ip link set lo up
# Slurm resolves no IPv4 address on a host whose only one is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF=$work/slurm.conf HOPTREE=$project/dist/cli.js
cat > slurm.conf <<CONF
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/controller.pid
SlurmdPidFile=$work/node.pid
SlurmctldLogFile=$work/controller.log
SlurmdLogFile=$work/node.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
mungekey --create --keyfile=munge.key
munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
  --log-file="$work/munge.log" --seed-file="$work/munge.seed"
slurmctld
slurmd

grid=(--n 200,5e4 --depth 2..4 --tree greedy,mst --trials 10)
timeout 120 sbatch --wait --array=0-3 "$project/examples/sweep.sbatch" results "${grid[@]}"
"$HOPTREE" sweep "${grid[@]}" --backend cpu --out whole.jsonl
wc -l results/*.jsonl
# The last line of a report names the device.
diff <("$HOPTREE" report results/*.jsonl | sed '$d') <("$HOPTREE" report whole.jsonl | sed '$d')
echo "The four shards that Slurm ran equal the whole sweep."
