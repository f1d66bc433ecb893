#!/usr/bin/env bash
# Runs an x86-64 Linux program on an emulated AVX-512 processor (Skylake-X in
# Bochs), so that the AVX-512 back end can be tested on a host that lacks it.
#
#   tests/emulate_avx512.sh PROGRAM [ARGS...]
#
# The program's stdout and stderr are printed when it ends, and its exit status
# is passed on. Status 125 means that the emulation failed or ran out of time.
# The guest holds the program and the libraries that ldd lists, and starts in
# the caller's working directory. It has no network and no stdin, does not
# inherit the environment, and loses the files it writes. Its clock does not
# follow real time.
#
#   EMULATE_DATA     directory to copy into the guest at the same path
#   EMULATE_TIMEOUT  time limit in seconds (default 1800)
#
# Needs these Debian packages:
#   bochs bochsbios bochs-term vgabios busybox-static isolinux syslinux-common
#   genisoimage
# The first run also downloads Debian's cloud kernel into build/emulate_avx512/.
set -euo pipefail

die() {
    echo "${0##*/}: $*" >&2
    exit 125
}
trap 'die "command failed: $BASH_COMMAND"' ERR

(($#)) || die "usage: $0 PROGRAM [ARGS...]"
[[ -f $1 && -x $1 ]] || die "not an executable file: $1"
program=$(realpath -- "$1")
shift
data=${EMULATE_DATA:-}
[[ -z $data || -d $data ]] || die "EMULATE_DATA is not a directory: $data"
limit=${EMULATE_TIMEOUT:-1800}
[[ $limit =~ ^[1-9][0-9]*$ ]] || die "EMULATE_TIMEOUT is not a positive integer: $limit"

missing=()
for package in bochs bochsbios bochs-term vgabios busybox-static isolinux \
    syslinux-common genisoimage; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
        missing+=("$package")
done
((${#missing[@]} == 0)) || die "missing Debian packages: ${missing[*]}"

cd -P . # relative arguments resolve against the physical directory
work=$(mktemp -d)
# Bochs ignores SIGTERM; SIGALRM makes timeout kill it at once.
trap 'jobs -p | xargs -r kill -ALRM 2>/dev/null || true; wait 2>/dev/null; rm -rf "$work"' EXIT
root=$work/root
mkdir -p "$work/iso" "$root"/{dev,proc,tmp} "$root$PWD"

kernel=$(realpath -m "$(dirname "$0")/../build/emulate_avx512/vmlinuz")
if [[ ! -f $kernel ]]; then
    package=$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends:/ { print $2; exit }') || true
    (cd "$work" && apt-get -qq download "$package") >&2 ||
        die "cannot download linux-image-cloud-amd64; try apt-get update"
    mkdir -p "${kernel%/*}"
    dpkg-deb --fsys-tarfile "$work"/*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$kernel.$$"
    mv "$kernel.$$" "$kernel"
fi

# One library directory spares the guest the host's symlinks and ld.so.cache.
# The loader, listed without "=>", has to keep its path.
install -D /bin/busybox "$root/busybox"
install -D "$program" "$root$program"
while read -r name arrow path; do
    if [[ $path == 'not found' ]]; then
        die "library not found: $name"
    elif [[ $arrow == '=>' && $name != /* ]]; then
        install -D "${path% (*}" "$root/libs/$name"
    elif [[ $name == /* ]]; then
        install -D "$name" "$root$name"
    fi
done < <(ldd "$program" 2>/dev/null || true)
if [[ -n $data ]]; then
    data=$(realpath -s -- "$data")
    mkdir -p "$root$data"
    cp -RL --no-preserve=mode "$data/." "$root$data"
fi

# Serial ports 0 to 3 carry the kernel log, stdout, stderr and the exit status.
# Setting a port's mode waits for its output to drain.
command=
for word in "$program" "$@"; do command+=" '${word//\'/\'\\\'\'}'"; done
cat >"$root/init" <<END
#!/busybox sh
/busybox mount -t devtmpfs dev /dev
/busybox mount -t proc proc /proc
exec 3>/dev/ttyS1 4>/dev/ttyS2 5>/dev/ttyS3
drain() { for n in 1 2 3; do /busybox stty -F /dev/ttyS\$n raw 115200; done; }
drain
cd '${PWD//\'/\'\\\'\'}'
(LD_LIBRARY_PATH=/libs exec $command) </dev/null >&3 2>&4
echo \$? >&5
drain
/busybox poweroff -f
END
chmod +x "$root/init"

cd "$work"
(cd root && find . | busybox cpio -o -H newc 2>/dev/null) >iso/initrd
cp "$kernel" /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 iso
# Bochs reports a compacted XSAVE size that Linux rejects, which turns off AVX;
# hiding XSAVEC and XSAVES selects the standard format. The last line of options
# skips boot work that is slow under emulation.
options=(
    initrd=initrd 'console=ttyS0,115200' quiet panic=-1 'clearcpuid=xsavec,xsaves'
    mitigations=off nokaslr cryptomgr.notests 'initcall_blacklist=trace_eval_init,tracer_init_tracefs'
)
cat >iso/isolinux.cfg <<END
default linux
label linux
kernel vmlinuz
append ${options[*]}
END
genisoimage -quiet -o boot.iso -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table iso

cat >bochsrc <<END
cpu: model=corei7_skylake_x, ips=50000000, reset_on_triple_fault=0
megs: 512
clock: sync=none
ata0-master: type=cdrom, path=boot.iso, status=inserted
boot: cdrom
romimage: file=/usr/share/bochs/BIOS-bochs-latest, options=fastboot
display_library: term
sound: driver=dummy
speaker: enabled=0
com1: enabled=1, mode=file, dev=console
com2: enabled=1, mode=file, dev=stdout
com3: enabled=1, mode=file, dev=stderr
com4: enabled=1, mode=file, dev=status
log: /dev/null
panic: action=fatal
END
touch console stdout stderr status

# Debian's Bochs starts in its debugger, which has to be told to continue.
printf 'continue\nquit\n' >debugger
TERM=dumb timeout -s KILL "$limit" bochs -f bochsrc -rc debugger </dev/null >bochs.out 2>&1 &
result=0
wait $! 2>/dev/null || result=$?

cat stdout
cat stderr >&2
read -r code <status && exit "$code"
((result != 137)) || die "no exit status from the guest within $limit s (EMULATE_TIMEOUT)"
tail -n 15 console bochs.out >&2
die "the guest stopped without reporting an exit status"
