// Building this fills Go's cache with the packages that solutions import.
package main

import (
	_ "bufio"
	_ "bytes"
	_ "container/heap"
	_ "container/list"
	_ "container/ring"
	_ "errors"
	_ "fmt"
	_ "index/suffixarray"
	_ "io"
	_ "io/ioutil"
	_ "log"
	_ "math"
	_ "math/big"
	_ "math/bits"
	_ "math/cmplx"
	_ "math/rand"
	_ "os"
	_ "reflect"
	_ "regexp"
	_ "runtime/debug"
	_ "sort"
	_ "strconv"
	_ "strings"
	_ "sync"
	_ "time"
	_ "unicode"
)

func main() {}
