module crowfoot.dev/crowfoot

go 1.22
