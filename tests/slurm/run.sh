#!/usr/bin/env bash
# Run a sweep on a throw-away single-node Slurm on 127.0.0.1, and compare it with a serial one.
# Needs root, Debian's slurmctld, slurmd, slurm-client and munge, and rps with its cluster extra:
#     PATH=.venv/bin:$PATH tests/slurm/run.sh
set -euo pipefail
python=$(realpath -s "$(command -v python)")
home=$(mktemp -d)
chmod 755 "$home"
cd "$home"
trap 'status=$?; ((status == 0)) || tail -n 20 ./*.log; kill $(jobs -p); wait; rm -rf "$home"' EXIT

export SLURM_CONF=$home/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=rps
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
mkdir state spool
mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$home/munge.key" --socket "$home/munge.socket" \
    --pid-file "$home/munged.pid" --seed-file "$home/munged.seed" >munged.log 2>&1 &
sleep 1
# Slurm binds to the address of the host's name, so give the daemons one that means loopback.
as_localhost() { exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"; }
as_localhost slurmctld -D >slurmctld.log 2>&1 &
as_localhost slurmd -D -N localhost >slurmd.log 2>&1 &
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && break
    sleep 1
done
[ "$(sinfo --noheader --format %t)" = idle ]
ss -ltn '( sport = :16817 or sport = :16818 )'

sweep=(-m rps.run -m units=5,10 deadline=tight,medium seeds=3)
"$python" "${sweep[@]}" hydra/launcher=slurm hydra.sweep.dir=on_slurm | tail -n 2
"$python" "${sweep[@]}" hydra/launcher=basic hydra.sweep.dir=serial >/dev/null
cmp on_slurm/table.csv serial/table.csv
echo "$(scontrol show jobs | grep -c JobState=COMPLETED) Slurm jobs gave the serial sweep's table."
