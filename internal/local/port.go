package local

import (
	"errors"
	"math/rand/v2"
	"net"
	"strconv"
)

const loopback = "127.0.0.1"

// Ports are drawn from below the range that Linux gives to outgoing
// connections, so that none of those takes the port of a restarting server.
const (
	firstPort = 12000
	lastPort  = 32000
)

// portDraws is enough to find a free port even where nine in ten are taken.
const portDraws = 200

// FreePort returns a loopback port on which nothing listens.
func FreePort() (int, error) {
	for range portDraws {
		if port := firstPort + rand.IntN(lastPort-firstPort); isFree(port) {
			return port, nil
		}
	}
	return 0, errors.New("found no free port on " + loopback)
}

// PortOr returns the wanted loopback port if it is free, and else another.
func PortOr(wanted int) (int, error) {
	if wanted > 0 && isFree(wanted) {
		return wanted, nil
	}
	return FreePort()
}

func isFree(port int) bool {
	listener, err := net.Listen("tcp", address(port))
	return err == nil && listener.Close() == nil
}

func address(port int) string { return net.JoinHostPort(loopback, strconv.Itoa(port)) }
