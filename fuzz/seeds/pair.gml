graph [ directed 1 node [ id 1 label "&auml;\"" graphics [ x 1 y 2 ] pos 1 pos 2 ] edge [ source 1 target 2 ] ]
