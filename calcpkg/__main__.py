from calcpkg.cli.main import main

main()
